// Generated from src/output/page/data.rs. Do not edit.

type Drawing = { markup: string, width: number, height: number, };

type Companion = "start" | { "event": number };

type NetEvent = { caption: string, channel: number | null, sent: Array<number>, preset: Array<number>, lines: Array<number>, first: number, companion: Companion | null, };

type Condition = { molecule: number, producer: number | null, source: number | null, };

type Molecule = { text: string, channels: Array<number>, };

type Channel = { name: string, private: boolean, };

type Lattice = { cuts: Array<Array<number>>, drawing: Drawing, };

type Words = { token: string, marking: string, link: string, };

type GameData = { words: Words, branches: boolean, hasse: Drawing, events: Array<NetEvent>, conditions: Array<Condition>, molecules: Array<Molecule>, channels: { [key in number]: Channel }, lines: { [key in number]: string }, interleavings: string | null, lattice: Lattice | null, };

type LegendItem = { look: string, meaning: string, };

type Sheet = { title: string, notes: Array<string>, legend: Array<LegendItem>, net: Drawing, game: GameData | null, };

type PageData = { summary: string, sheets: Array<Sheet>, };
