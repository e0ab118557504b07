/** Makes the subject that a spec names. A new kind of search is added here. */
import { propertySubject } from "./builtin/properties.ts";
import type { CampaignSpec } from "./campaign/spec.ts";
import type { Campaign, Subject } from "./campaign/subject.ts";
import { lawSubject } from "./laws/subject.ts";

/** A worker gets the same spec again with each slice. */
let latest: { key: string; subject: Subject } | undefined;

/** Throws `MalformedLaw`. */
export function campaignOf(spec: CampaignSpec): Campaign {
  const { subject, options } = spec;
  const key = JSON.stringify([subject, options]);
  if (latest?.key !== key) {
    const made =
      "law" in subject
        ? lawSubject(subject.law, subject.unsafe ?? false, options)
        : propertySubject(subject.property, options);
    latest = { key, subject: made };
  }
  return { spec, subject: latest.subject };
}
