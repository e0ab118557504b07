/** Makes the subject that a spec names. A new kind of search is added here. */
import { propertySubject } from "./builtin/properties.ts";
import { apiSubject } from "./callers/api.ts";
import type { CampaignSpec } from "./campaign/spec.ts";
import type { Campaign, Subject } from "./campaign/subject.ts";
import { lawSubject } from "./laws/subject.ts";

function subjectOf({ subject, options }: CampaignSpec): Subject {
  if ("api" in subject) return apiSubject(subject.api, options, subject.linesBefore);
  return "law" in subject
    ? lawSubject(subject.law, subject.unsafe ?? false, options)
    : propertySubject(subject.property, options);
}

/** A worker gets the same spec again with each slice. */
let latest: { key: string; subject: Subject } | undefined;

/** Throws `MalformedLaw`. */
export function campaignOf(spec: CampaignSpec): Campaign {
  const key = JSON.stringify([spec.subject, spec.options]);
  if (latest?.key !== key) latest = { key, subject: subjectOf(spec) };
  const kept = latest;
  return {
    spec,
    get subject() {
      if (kept.subject.isWorn?.()) kept.subject = subjectOf(spec);
      return kept.subject;
    },
  };
}
