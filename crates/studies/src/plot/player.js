// Steps through a run's events. It needs the markup and the data that player.rs writes.
(() => {
  const part = (name) => document.getElementById(`player-${name}`);
  const run = JSON.parse(part("data").textContent);
  const [slider, button, onlyBands] = ["slider", "play", "bands"].map(part);
  const [map, plot] = [part("map"), part("curve")];

  const firstFlow = new Array(run.faces.length).fill(Infinity);
  const forEachFlow = (event, take) => {
    for (let i = 0, face = 0; i < event.flow.length; i += 2) take((face += event.flow[i]), event.flow[i + 1]);
  };
  run.events.forEach((event, i) => forEachFlow(event, (face) => (firstFlow[face] = Math.min(firstFlow[face], i))));

  function drawMap(index) {
    const pen = map.getContext("2d");
    const colours = firstFlow.map((first) => (first < index ? "#c4c4c4" : "#e8e8e8"));
    forEachFlow(run.events[index], (face, level) => (colours[face] = run.colours[level]));
    pen.clearRect(0, 0, map.width, map.height);
    run.faces.forEach((corners, face) => {
      pen.beginPath();
      for (let i = 0; i < corners.length; i += 2) pen.lineTo(corners[i], corners[i + 1]);
      pen.closePath();
      // The stroke closes the seams between faces.
      pen.fillStyle = pen.strokeStyle = colours[face];
      pen.fill();
      pen.stroke();
    });
  }

  function axis(values, from, to) {
    const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
    const span = high - low || 1, power = 10 ** Math.floor(Math.log10(span / 5));
    const step = power * [1, 2, 5, 10].find((factor) => span / (power * factor) <= 8), ticks = [];
    for (let n = Math.ceil(low / step); n * step <= high; n++) ticks.push(Number((n * step).toPrecision(6)));
    return { ticks, at: (value) => from + ((to - from) * (value - low)) / span };
  }

  function curveDrawer() {
    const pen = plot.getContext("2d"), [left, bottom] = [150, plot.height - 100];
    const x = axis(run.strain, left, plot.width - 40), y = axis(run.stress, bottom, 30);
    const stroke = (colour, width, points) => {
      Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineJoin: "round" }).beginPath();
      points.forEach((point) => pen.lineTo(...point));
      pen.stroke();
    };
    const write = (text, at, align) => Object.assign(pen, { textAlign: align }).fillText(text, ...at);
    const curve = run.strain.map((strain, i) => [x.at(strain), y.at(run.stress[i])]);
    return (event) => {
      pen.clearRect(0, 0, plot.width, plot.height);
      Object.assign(pen, { font: "29px sans-serif", fillStyle: "#000", textBaseline: "middle" });
      for (const tick of x.ticks) {
        stroke("#e4e4e4", 2, [[x.at(tick), 30], [x.at(tick), bottom]]);
        write(tick, [x.at(tick), bottom + 28], "center");
      }
      for (const tick of y.ticks) {
        stroke("#e4e4e4", 2, [[left, y.at(tick)], [plot.width - 40, y.at(tick)]]);
        write(tick, [left - 12, y.at(tick)], "right");
      }
      write("Strain (%)", [(left + plot.width) / 2, bottom + 75], "center");
      pen.setTransform(0, -1, 1, 0, 0, 0);
      write("Stress", [-bottom / 2, 25], "center");
      pen.resetTransform();
      stroke("#b5d3e6", 2, curve);
      stroke("#0072b2", 2, curve.slice(0, event.point + 1));
      stroke("#d55e00", 6, curve.slice(event.point - 1, event.point + 1));
      Object.assign(pen, { fillStyle: "#d55e00" }).beginPath();
      pen.arc(...curve[event.point], 11, 0, 2 * Math.PI);
      pen.fill();
    };
  }
  const drawCurve = plot ? curveDrawer() : () => {};

  let shown = [], timer = null;
  function show() {
    const index = shown[slider.value], event = run.events[index];
    drawMap(index);
    drawCurve(event);
    const place = plot ? `, strain ${run.strain[event.point]}%, stress ${run.stress[event.point]}` : "";
    const count = `${event.elements} element${event.elements > 1 ? "s" : ""}`;
    part("status").textContent = `Event ${index + 1} of ${run.events.length}: increment ${event.increment}${place}, ${count}`;
  }
  function choose() {
    const current = shown[slider.value] ?? run.events.findIndex((event) => event.band);
    shown = run.events.flatMap((event, i) => (event.band || !onlyBands?.checked ? [i] : []));
    slider.max = shown.length - 1;
    const next = shown.findIndex((index) => index >= current);
    slider.value = next < 0 ? slider.max : next;
    show();
  }
  function pause() {
    clearInterval(timer);
    [timer, button.textContent] = [null, "Play"];
  }
  function play() {
    if (slider.value === slider.max) slider.value = 0;
    show();
    button.textContent = "Pause";
    timer = setInterval(() => {
      slider.stepUp();
      show();
      if (slider.value === slider.max) pause();
    }, onlyBands?.checked ? 200 : 60);
  }
  button.onclick = () => (timer === null ? play() : pause());
  slider.oninput = () => (pause(), show());
  if (onlyBands) onlyBands.onchange = () => (pause(), choose());
  choose();
})();
