// Acres over time, in the incident's own zone.
(() => {
  const HEIGHT = 190;
  const box = document.getElementById("chart");
  let chart;
  let drawn;

  function draw() {
    const source = document.getElementById("chart-data").textContent;
    const look = `${source} ${document.documentElement.dataset.bsTheme} ${box.parentElement.clientWidth}`;
    if (look === drawn) return;
    drawn = look;
    chart?.destroy();
    const { zone, sizes } = JSON.parse(source);
    box.hidden = sizes.length < 2;
    if (box.hidden) return;

    const color = (name) => getComputedStyle(box).getPropertyValue(name);
    const font = `12px ${getComputedStyle(box).fontFamily}`;
    const axis = { font, stroke: color("--muted"), grid: { stroke: color("--line"), width: 1 }, ticks: { show: false } };
    const times = [
      [86400, "{MMM} {D}", null, null, null, null, null, null, 1],
      [1, "{HH}{mm}", "\n{MMM} {D}", null, "\n{MMM} {D}", null, null, null, 1],
    ];
    const options = {
      width: box.clientWidth,
      height: HEIGHT,
      legend: { show: false },
      cursor: { show: false },
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), zone),
      scales: { y: { range: (_, low, high) => [0, high * 1.1 || 1] } },
      axes: [{ ...axis, values: times, space: 70 }, { ...axis, size: 64 }],
      series: [{}, { stroke: color("--fire"), fill: `${color("--fire")}22`, width: 2, points: { show: true } }],
    };
    chart = new uPlot(options, [sizes.map((size) => size[0]), sizes.map((size) => size[1])], box);
  }

  draw();
  addEventListener("resize", draw);
  document.addEventListener("desk:updated", draw);
  document.addEventListener("desk:theme", draw);
})();
