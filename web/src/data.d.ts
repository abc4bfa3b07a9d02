// Generated from src/output/page/data.rs. Do not edit.

type Drawing = {
/**
 * SVG elements whose texts are escaped already.
 */
markup: string, width: number, height: number, };

type Companion = "start" | { "event": number };

type NetEvent = { caption: string, channel: number | null, sent: Array<number>,
/**
 * The conditions that it consumes.
 */
preset: Array<number>, lines: Array<number>,
/**
 * Its actors, the sender first.
 */
by: Array<number>,
/**
 * The first condition that came to light with it.
 */
first: number,
/**
 * For a cut-off: what it repeats the state of.
 */
companion: Companion | null, };

type Condition = { molecule: number, producer: number | null,
/**
 * The replicated condition that lent it.
 */
source: number | null, actor: number | null, };

type Actor = { name: string, parent: number | null, tint: number, };

type StuckReason = { text: string,
/**
 * The conditions that it speaks of.
 */
conditions: Array<number>, };

type Molecule = { text: string, channels: Array<number>, };

type Channel = { name: string, private: boolean, };

type Lattice = {
/**
 * Each cut is its events, in ascending order.
 */
cuts: Array<Array<number>>, drawing: Drawing, };

type Words = {
/**
 * What this kind of model calls a token, a marking, and a link that is not private.
 */
token: string, marking: string, link: string, };

type GameData = { words: Words,
/**
 * Whether this is an unfolding, whose events may be in conflict.
 */
branches: boolean, hasse: Drawing, events: Array<NetEvent>, conditions: Array<Condition>, molecules: Array<Molecule>,
/**
 * Petri nets and prefixes have none.
 */
actors: Array<Actor>, stuck: Array<StuckReason>,
/**
 * Only the channels and the lines of the model that the page mentions.
 */
channels: { [key in number]: Channel }, lines: { [key in number]: string }, interleavings: string | null, lattice: Lattice | null, };

type LegendItem = {
/**
 * The class of the nodes or edges that it explains.
 */
look: string, meaning: string, };

type Sheet = { title: string, notes: Array<string>, legend: Array<LegendItem>, net: Drawing,
/**
 * A still picture has none.
 */
game: GameData | null, };

type PageData = {
/**
 * It is shown as preformatted text, unless it is empty.
 */
summary: string, sheets: Array<Sheet>, };
