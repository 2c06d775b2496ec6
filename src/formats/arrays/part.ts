export interface Option {
  name: string;
  about: string;
}

/** The parts of a file that would do, and the one that was taken, unless the user must say. */
export interface Offer {
  options: Option[];
  meant?: string;
  question: string;
}

/** Which part of a file to read. */
export interface Part {
  /** As the user named it. */
  wanted?: string;
  /** Names that settle it where the user has given none. */
  usual?: readonly string[];
  offer?(offer: Offer): void;
}
