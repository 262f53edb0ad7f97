// Draws results.json.
'use strict';

function addResultsPlot(parent, plot) {
  const values = plot.points.map(point => point.y.value);
  const largest = Math.max(...values);
  const unit = plot.measure === 'TIME' ? timeUnit(largest) : {scale: 1};
  const bars = plot.style === 'BARS';
  const log = (!bars || plot.measure === 'BYTES_PER_NODE') && largest > 30 * Math.min(...values);
  const yLabels = {TIME: `time (${unit.name})`, SPEED_UP: 'speed-up over serial', BYTES_PER_NODE: 'bytes per node'};
  const allOversubscribed = (key, value) => plot.points.every(point => point[key] !== value || point.oversubscribed);
  const marked = (key, point) => point[key] + (allOversubscribed(key, point[key]) ? '*' : '');
  // A bar on a log scale rises from 1, so less than a byte is drawn as one.
  const floor = log && bars ? 1 : 0;
  addPlot(parent, {
    title: plot.title,
    xLabel: plot.xLabel + (plot.points.some(point => point.oversubscribed) ? ' (* oversubscribed)' : ''),
    yLabel: yLabels[plot.measure],
    bars,
    log,
    wide: plot.points.length > 20 && bars,
    points: plot.points.map(point => {
      const y = Math.max(point.y.value / unit.scale, floor);
      const noise = Math.min(point.y.noise, 0.9);
      return {series: marked('series', point), x: marked('x', point), y, low: y * (1 - noise), high: y * (1 + noise)};
    }),
  });
}

// Estimate.isTooNoisy has the same limit.
const isClear = row => row.ratio.noise < 0.5;

function addRatios(ratios) {
  const rows = addTable(main, ['A vs B', 'A', 'B', 'B / A', 'noise', ''], ratios.map(row => [
    row.name,
    time(row.subjectNanos),
    time(row.baselineNanos),
    isClear(row) ? `${short(row.ratio.value)}\u00d7` : 'too noisy to tell',
    isClear(row) ? `\u00b1${Math.round(100 * row.ratio.noise)}%` : '',
    row.oversubscribed ? 'oversubscribed' : '',
  ]));
  rows.forEach((row, i) => row.classList.toggle('behind', isClear(ratios[i]) && ratios[i].ratio.value * (1 + ratios[i].ratio.noise) < 1));
}

const machine = data.machine;
add(main, 'h1', document.title);
add(main, 'p', `${machine.cpu}, ${machine.cores} cores, ${machine.os}. ${machine.jdk}. Commit ${machine.commit}, ${machine.date}.`, 'note');
add(main, 'p', 'Times are medians. A ratio is the median of the quotients, turn by turn, so it can differ from the quotient of the times. Noise and error bars are half the range from the 10th to the 90th percentile, either way. Red rows are behind by more than their noise.', 'note');
if (!data.complete) {
  add(main, 'p', 'This run has not finished. These are the cases measured so far.', 'warning');
}
for (const suite of new Set([...data.ratios, ...data.plots].map(item => item.suite))) {
  add(main, 'h2', suite);
  const charts = add(main, 'div', '', 'charts');
  data.plots.filter(plot => plot.suite === suite).forEach(plot => addResultsPlot(charts, plot));
  addRatios(data.ratios.filter(row => row.suite === suite));
}
