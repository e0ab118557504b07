/** Saves a figure as an SVG file that looks the same outside the page. */
import { find } from "./dom.ts";

const STYLES = `fill stroke stroke-width stroke-dasharray stroke-linejoin paint-order font-family
  font-size font-weight text-anchor text-decoration-line white-space`.split(/\s+/);

export function saveFigure(figure: HTMLElement): void {
  const shown = find<SVGSVGElement>(figure, "svg");
  const copy = shown.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll<SVGElement>("*");
  shown.querySelectorAll("*").forEach((element, index) => {
    const computed = getComputedStyle(element);
    for (const name of STYLES)
      copies[index]!.style.setProperty(name, computed.getPropertyValue(name));
  });
  // A graph is saved whole, however it is zoomed.
  const [width, height] = shown.dataset.whole?.split(" ") ?? [];
  if (width && height) {
    copy.firstElementChild?.removeAttribute("transform");
    copy.setAttribute("viewBox", `0 0 ${width} ${height}`);
    copy.setAttribute("width", width);
    copy.setAttribute("height", height);
  }
  copy.setAttribute("style", `background: ${getComputedStyle(document.body).backgroundColor}`);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(
    new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" }),
  );
  link.download = `${figure.dataset.name}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
