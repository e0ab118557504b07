import { propertySubject } from "../builtin/properties.ts";
import { lawSubject } from "../laws/subject.ts";
import type { CampaignSpec } from "./spec.ts";
import type { Subject } from "./subject.ts";

/** A worker gets the same spec again with each slice. */
let latest: { key: string; subject: Subject } | undefined;

/** Throws `MalformedLaw`. */
export function subjectOf({ subject, options }: CampaignSpec): Subject {
  const key = JSON.stringify([subject, options]);
  if (latest?.key !== key) {
    const made =
      "law" in subject
        ? lawSubject(subject.law, subject.unsafe ?? false, options)
        : propertySubject(subject.property, options);
    latest = { key, subject: made };
  }
  return latest.subject;
}
