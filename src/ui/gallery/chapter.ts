import type { Model } from "../../models/core/model";

/** As much of a model as the gallery shows. */
export interface Entry extends Pick<Model, "id" | "title" | "summary" | "topics" | "citation" | "outline"> {
  equationHtml: string;
}

export interface Chapter {
  title: string;
  lead: string;
  entries: Entry[];
}
