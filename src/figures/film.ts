import type { Film } from "../model/film";
import { chartContent, type Content } from "./content";

export const filmView = ({ name }: Film): string => name.toLowerCase().replaceAll(" ", "-");

/** The film that a view names, or else the first. */
export const filmAmong = (films: Film[] = [], view?: string): Film | undefined =>
  films.find((film) => filmView(film) === view) ?? films[0];

export const filmContent = ({ frames }: Film, frame = frames.length - 1): Content => chartContent(frames[frame]);
