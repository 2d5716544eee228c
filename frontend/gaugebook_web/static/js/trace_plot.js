// A trace with its fits, and a line for each time that can be moved.

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [680, 280, 58, 14, 24, 36];
const HANDLES = { switch_on: "Switch-on", fit_from: "Fit from", fit_to: "Fit to" };

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

function scale(values, from, to, margin = 0) {
  const [least, most] = values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
  const spare = margin * (most - least) || (most > least ? 0 : 1);
  const [low, high] = [least - spare, most + spare];
  const rough = (high - low) / 6;
  const step = [1, 2, 5, 10].map((each) => each * 10 ** Math.floor(Math.log10(rough))).find((each) => each >= rough);
  const ticks = [];
  for (let count = Math.ceil(low / step); count * step <= high; count++) ticks.push(Number((count * step).toPrecision(10)));
  return { ticks, at: (value) => from + ((value - low) / (high - low)) * (to - from), back: (place) => low + ((place - from) / (to - from)) * (high - low) };
}

/** `move` gets the name of a setting and its new value. Without it, nothing can be moved. */
export function tracePlot({ times, readings, reduced }, row, move) {
  const curves = reduced?.curves ?? [];
  const x = scale(times, LEFT, WIDTH - RIGHT);
  const y = scale([...readings, ...curves.flat().map(([, value]) => value)], HEIGHT - BOTTOM, TOP, 0.06);
  const line = (points, name) => svg("polyline", { class: name, points: points.map(([time, value]) => `${x.at(time).toFixed(1)},${y.at(value).toFixed(1)}`).join(" ") });
  const label = (tick) => String(tick).replace("-", "−");
  const axes = [
    x.ticks.map((tick) => svg("text", { x: x.at(tick), y: HEIGHT - BOTTOM + 15, "text-anchor": "middle" }, label(tick))),
    y.ticks.map((tick) => [
      svg("path", { class: "rule", d: `M${LEFT} ${y.at(tick)}H${WIDTH - RIGHT}` }),
      svg("text", { x: LEFT - 6, y: y.at(tick) + 4, "text-anchor": "end" }, label(tick)),
    ]),
    svg("text", { x: (LEFT + WIDTH) / 2, y: HEIGHT - 3, "text-anchor": "middle" }, "Time / s"),
    svg("text", { transform: `translate(12 ${HEIGHT / 2}) rotate(-90)`, "text-anchor": "middle" }, "Indication / mg"),
  ];
  const used = { ...row, ...reduced?.settings };
  const switches = String(used.switch_times ?? "").split(/[\s;]+/).filter(Boolean).map(Number);
  const marks = row.reduction === "on-off"
    ? switches.map((time, index) => [index % 2 ? "Off" : "On", time, (moved) => move("switch_times", switches.with(index, moved).join(" "))])
    : Object.entries(HANDLES).map(([name, title]) => [title, Number(used[name] ?? NaN), (moved) => move(name, moved)]);
  const nearest = (time) => times.reduce((best, each) => (Math.abs(each - time) < Math.abs(best - time) ? each : best));

  const handle = ([title, time, moveTo], index) => {
    const text = svg("text", { y: 14, x: index ? 3 : -3, "text-anchor": index === 1 || row.reduction === "on-off" ? "start" : "end" }, title);
    const span = `M0 ${TOP - 6}V${HEIGHT - BOTTOM}`;
    const group = svg("g", { class: `handle ${move ? "movable" : ""}`, "data-handle": title, transform: `translate(${x.at(time)})` }, svg("path", { d: span }), svg("path", { class: "grip", d: span }), text);
    const timeAt = ({ clientX, clientY }) => nearest(x.back(new DOMPoint(clientX, clientY).matrixTransform(plot.getScreenCTM().inverse()).x));
    if (move) {
      group.onpointerdown = (event) => group.setPointerCapture(event.pointerId);
      group.onpointermove = (event) => group.hasPointerCapture(event.pointerId) && group.setAttribute("transform", `translate(${x.at(timeAt(event))})`);
      group.onpointerup = (event) => moveTo(timeAt(event));
    }
    return group;
  };

  const isExtrapolated = reduced && row.reduction !== "on-off";
  const window = isExtrapolated && svg("rect", { class: "window", x: x.at(used.fit_from), y: TOP, width: x.at(used.fit_to) - x.at(used.fit_from), height: HEIGHT - TOP - BOTTOM });
  const ends = isExtrapolated && [curves[0].at(-1), curves[1][0]].map(([time, value]) => svg("circle", { cx: x.at(time), cy: y.at(value), r: 4 }));
  const plot = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "The trace, its fits, and their extrapolation to the switch. The table has the same times." },
    window,
    axes,
    line(times.map((time, index) => [time, readings[index]]), "readings"),
    curves.map((curve) => line(curve, "fit")),
    ends,
    marks.filter(([, time]) => Number.isFinite(time)).map(handle),
  );
  return plot;
}
