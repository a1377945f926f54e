// Draws live actors over time, stacked by type.

const MARGIN = { left: 44, right: 8, top: 8, bottom: 20 };
const compact = new Intl.NumberFormat("en-US", { notation: "compact" });

/** The least of 2, 4, 6, 8, 10, 20 and so on that is no less than the value. */
function ceiling(value) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(value, 2)));
  return [1, 2, 4, 6, 8, 10].map((step) => step * unit).find((top) => top >= Math.max(value, 2));
}

/** Samples are {time, live, byType}, oldest first. Series maps each type to draw to its colour class. */
function drawChart(chart, samples, series) {
  const { width, height } = chart.getBoundingClientRect();
  const now = samples.at(-1).time;
  const seconds = Math.max(30, Math.ceil((now - samples[0].time) / 30_000) * 30);
  const totals = samples.map((sample) => sample.live);
  const top = ceiling(Math.max(...totals));
  const x = (ago) => width - MARGIN.right - (ago / seconds) * (width - MARGIN.left - MARGIN.right);
  const y = (count) => MARGIN.top + (1 - count / top) * (height - MARGIN.top - MARGIN.bottom);

  const grid = [0, top / 2, top].flatMap((count) => [
    svg("line", { x1: x(seconds), x2: x(0), y1: y(count), y2: y(count) }),
    svg("text", { x: MARGIN.left - 8, y: y(count) + 4, "text-anchor": "end" }, compact.format(count)),
  ]);
  const times = [[seconds, "start"], [seconds / 2, "middle"], [0, "end"]].map(([ago, anchor]) =>
    svg("text", { x: x(ago), y: height - 3, "text-anchor": anchor }, ago ? `${ago} s ago` : "now"));
  const points = (heights) => heights.map((count, i) => `${x((now - samples[i].time) / 1000)},${y(count)}`);
  let floor = samples.map(() => 0);
  const band = (name, colour, roof) => {
    const outline = [...points(roof), ...points(floor).reverse()].join(" ");
    floor = roof;
    return svg("polygon", { class: colour, points: outline }, svg("title", {}, name));
  };
  const bands = [...series].map(([type, colour]) =>
    band(type, colour, samples.map((sample, i) => floor[i] + (sample.byType.get(type) ?? 0))));
  chart.replaceChildren(...grid, ...times, ...bands, band("Other types", "other", totals));
}
