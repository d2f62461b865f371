// Figures over time, one chart for each [data-chart], in the incident's own zone.
(() => {
  const HEIGHT = 190;
  const short = (figure) => figure.toLocaleString("en-US", figure >= 1e6 ? { notation: "compact", maximumFractionDigits: 2 } : {});
  const charts = new WeakMap();

  function draw(box) {
    const source = document.getElementById("chart-data").textContent;
    const look = `${source} ${document.documentElement.dataset.bsTheme} ${box.parentElement.clientWidth}`;
    if (look === charts.get(box)?.look) return;
    charts.get(box)?.chart?.destroy();
    charts.set(box, { look });
    const { zone, lines } = JSON.parse(source);
    const points = lines[box.dataset.chart];
    box.hidden = points.length < 2;
    if (box.hidden) return;

    const color = (name) => getComputedStyle(box).getPropertyValue(name);
    const font = `12px ${getComputedStyle(box).fontFamily}`;
    const axis = { font, stroke: color("--muted"), grid: { stroke: color("--line"), width: 1 }, ticks: { show: false } };
    const times = [
      [86400, "{MMM} {D}", null, null, null, null, null, null, 1],
      [1, "{HH}{mm}", "\n{MMM} {D}", null, "\n{MMM} {D}", null, null, null, 1],
    ];
    // No finer than a minute, which is all that a time's label shows.
    const steps = [1, 5, 15, 30, 60, 180, 360, 720, 1440, 2880, 7200, 14400, 43200, 129600, 525600].map((minutes) => minutes * 60);
    const options = {
      width: box.clientWidth,
      height: HEIGHT,
      legend: { show: false },
      cursor: { show: false },
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), zone),
      scales: { y: { range: (_, low, high) => [0, box.dataset.chart.includes("percent") ? 100 : high * 1.1 || 1] } },
      axes: [{ ...axis, values: times, incrs: steps, space: 70 }, { ...axis, size: 64, values: (_, ticks) => ticks.map(short) }],
      series: [{}, { stroke: color("--fire"), fill: `${color("--fire")}22`, width: 2, points: { show: true } }],
    };
    const chart = new uPlot(options, [points.map((point) => point[0]), points.map((point) => point[1])], box);
    charts.set(box, { look, chart });
  }

  const drawAll = () => document.querySelectorAll("[data-chart]").forEach(draw);
  drawAll();
  addEventListener("resize", drawAll);
  document.addEventListener("desk:updated", drawAll);
  document.addEventListener("desk:theme", drawAll);
})();
