// Draws profile.json.
'use strict';

const [BUSY, STEAL, CRITICAL, PLAIN] = [COLORS[0], COLORS[1], COLORS[5], '#9aa5b1'];

function addTimeline(parent) {
  const unit = timeUnit(data.elapsedNanos);
  const busy = data.workers.flatMap((worker, row) => worker.busyIntervals.map(([from, to]) => [from / unit.scale, to / unit.scale, row]));
  const steals = data.workers.flatMap((worker, row) => worker.firstSteals.map(steal => [steal.atNanos / unit.scale, row, steal.victim, steal.depth]));
  addChart(parent, 'Workers in the profiled run', {
    legend: {top: 26},
    tooltip: {formatter: ({value: [, thief, victim, depth]}) => `worker ${thief} from worker ${victim} at depth ${depth}`},
    dataZoom: [{type: 'inside', filterMode: 'weakFilter', zoomOnMouseWheel: 'ctrl'}],
    xAxis: axis(`time (${unit.name}); ctrl and the wheel zoom`, 34, {type: 'value'}),
    yAxis: axis('worker', 40, {type: 'category', inverse: true, data: data.workers.map((worker, row) => row)}),
    series: [{
      name: 'busy',
      type: 'custom',
      color: BUSY,
      silent: true,
      clip: true,
      data: busy,
      encode: {x: [0, 1], y: 2},
      renderItem(params, api) {
        const [x, y] = api.coord([api.value(0), api.value(2)]);
        const width = Math.max(api.coord([api.value(1), 0])[0] - x, 0.5);
        const height = 0.6 * api.size([0, 1])[1];
        return {type: 'rect', shape: {x, y: y - height / 2, width, height}, style: {fill: BUSY}};
      },
    }, {name: 'steal', type: 'scatter', symbol: 'diamond', color: STEAL, itemStyle: {opacity: 1}, z: 5, data: steals}],
  }, true);
}

function addTree(parent) {
  let tips = 0;
  const branch = node => {
    const color = node.critical ? CRITICAL : PLAIN;
    tips += node.children.length === 0 ? 1 : 0;
    const name = node.problem.length > 24 ? `${node.problem.slice(0, 23)}\u2026` : node.problem;
    const share = `${short(100 * node.workNanos / Math.max(data.workNanos, 1))}%`;
    return {
      name: `${name || `${node.nodes} nodes`}${node.children.length === 0 ? ': ' : '\n'}${share}`,
      value: `${node.problem}\nwork ${time(node.workNanos)}, span ${time(node.spanNanos)}, ${node.nodes} nodes`,
      itemStyle: {color},
      lineStyle: {color, width: node.critical ? 3 : 1},
      children: node.children.map(branch),
    };
  };
  const root = branch(data.tree);
  const chart = addChart(parent, 'The top of the tree, with shares of the work. The critical path is red.', {
    tooltip: {formatter: item => item.data.value},
    series: [{
      type: 'tree', data: [root], expandAndCollapse: false, symbol: 'circle', left: 80, right: 220, top: 56, bottom: 24,
      // An inner node stands between its label's two lines, where its edges are level.
      label: {position: 'inside', fontSize: 11, lineHeight: 22, color: '#333'}, leaves: {label: {position: 'right'}},
      lineStyle: {curveness: 0.75},
      labelLayout: {hideOverlap: true}, // The tooltip still has it.
    }],
  }, true);
  chart.getDom().style.height = `${Math.max(200, 80 + 44 * tips)}px`;
  chart.resize();
}

add(main, 'h1', document.title);
add(main, 'p', `Work ${time(data.workNanos)}, span ${time(data.spanNanos)}, parallelism ${short(data.parallelism)}.`, 'note');
const findings = add(main, 'ul');
[data.measured.verdict, ...data.findings].forEach(finding => add(findings, 'li', finding));

const charts = add(main, 'div', '', 'charts');
addTimeline(charts);
addPlot(charts, {
  title: 'Predicted speed-up (not a measurement)', xLabel: 'cores', yLabel: 'speed-up', log: data.parallelism > 30,
  points: Object.entries({simulated: 'simulated', atMost: 'at most', atLeast: 'at least'})
      .flatMap(([key, series]) => data.predictions.map(row => ({series, x: row.cores, y: row[key]}))),
});
const workUnit = timeUnit(data.workNanos);
addPlot(charts, {
  title: 'Time in each lambda', xLabel: 'lambda', yLabel: `time (${workUnit.name})`, bars: true,
  points: Object.entries(data.lambdaNanos).map(([x, nanos]) => ({series: 'time', x, y: nanos / workUnit.scale})),
});
addTree(charts);
const lastDepth = data.nodesByDepth.length - 1;
addPlot(charts, {
  title: 'Nodes by depth', xLabel: data.depth > lastDepth ? `depth; the last point sums ${lastDepth} to ${data.depth}` : 'depth',
  yLabel: 'nodes', log: true,
  points: data.nodesByDepth.map((y, x) => ({series: 'nodes', x, y})),
});
if (data.leaves > 0) {
  addPlot(charts, {
    title: 'Leaf times', xLabel: 'percentile', yLabel: 'time (ns)', log: true,
    points: Object.entries(data.leafNanosByPercentile).map(([x, nanos]) => ({series: 'time', x, y: Math.max(nanos, 1)})),
  });
}
addTable(main, ['worker', 'busy', 'idle', 'tasks', 'steals'],
    data.workers.map((worker, row) => [row, time(worker.busyNanos), time(worker.idleNanos), worker.tasks, worker.steals]));
