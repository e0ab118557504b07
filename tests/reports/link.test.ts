import fc from "fast-check";
import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { BadLink, DEFAULTS, decodeLink, encodeLink } from "../../reports/playground/link.ts";

const STATE = {
  mode: "law",
  text: "always { } // é☃",
  edition: 2021,
  model: "both",
  with: ["tilde"],
  allow: ["E0502"],
};
const linkOf = (json) => `v1.${deflateSync(json).toString("base64url")}`;

test("a link of version 1 opens whole", async () => {
  expect(
    await decodeLink(
      "v1.eJwdy8EJAjEQQNFWwj8PbAx4mbtVyB4iCWxgNAcHoix7sglbsA47sRLR64O3cu6lolgeCF5vjpJt5Ps1rGEL0xTer8_zgVBL89YvaIppJ_9oKKfuC8JovqBHvFmpzEI26-Mnh7iPiXn7AoyDInM",
    ),
  ).toEqual(STATE);
});

test("any text survives a link", async () => {
  const property = fc.asyncProperty(fc.string({ unit: "binary" }), async (text) => {
    const state = { ...DEFAULTS, text };
    expect(await decodeLink(await encodeLink(state))).toEqual(state);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test("a damaged link is refused, never misread", async () => {
  const link = await encodeLink(STATE);
  const damage = fc.tuple(fc.nat(link.length - 1), fc.nat(8), fc.string({ maxLength: 3 }));
  const property = fc.asyncProperty(damage, async ([at, cut, put]) => {
    const read = await decodeLink(link.slice(0, at) + put + link.slice(at + cut)).catch(
      (error) => error,
    );
    if (!(read instanceof BadLink)) expect(read).toEqual(STATE);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ["a later version", "v2.abc", "newer playground"],
  ["no version", "summary", "damaged"],
  ["other JSON", linkOf("null"), "damaged"],
  ["a wrong field", linkOf(JSON.stringify({ ...STATE, edition: 1999 })), "damaged"],
  ["a huge text", linkOf(JSON.stringify({ ...STATE, text: "a".repeat(20_000_000) })), "damaged"],
])("a link with %s gets a message", async (_, link, message) => {
  await expect(decodeLink(link)).rejects.toThrow(message);
});
