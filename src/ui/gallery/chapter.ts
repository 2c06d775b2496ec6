import type { Model } from "../../model/model";

/** As much of a model as the gallery shows. */
export interface Entry extends Pick<Model, "id" | "title" | "summary" | "topics" | "citation" | "outline"> {
  equationHtml: string;
  /** More words that a search finds it by. */
  terms: string;
}

export interface Chapter {
  title: string;
  lead: string;
  entries: Entry[];
}
