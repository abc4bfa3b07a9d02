// The data that src/report/page.rs puts into a page.

/** SVG elements whose texts are escaped already. */
interface Drawing {
  markup: string;
  width: number;
  height: number;
}

interface NetEvent {
  caption: string;
  channel: number | null;
  sent: number[];
  /** The conditions that it consumes. */
  preset: number[];
  lines: number[];
  /** The first condition that came to light with it. */
  first: number;
  /** For a cut-off: the event whose state it repeats, or -1 for the start. */
  companion: number | null;
}

interface Condition {
  molecule: number;
  producer: number | null;
  /** The replicated condition that lent it. */
  source: number | null;
}

interface GameData {
  plain: boolean;
  /** Whether this is an unfolding, whose events may be in conflict. */
  branches: boolean;
  hasse: Drawing;
  events: NetEvent[];
  conditions: Condition[];
  molecules: { text: string; channels: number[] }[];
  channels: Record<number, { name: string; private: boolean }>;
  lines: Record<number, string>;
  interleavings?: string;
  /** Each cut is its events, in ascending order. */
  lattice?: { cuts: number[][]; drawing: Drawing };
}

interface Sheet {
  title: string;
  notes: string[];
  /** Classes and their meanings. */
  legend: [string, string][];
  net: Drawing;
  game?: GameData;
}

interface Page {
  summary: string;
  sheets: Sheet[];
}

type ViewName = "net" | "hasse" | "links";
type Relation = "" | "selected" | "cause" | "effect" | "concurrent" | "conflicting";
