// What the reports share: page building and plots. Text only ever enters the page as text.
'use strict';

const data = JSON.parse(document.getElementById('data').textContent);
const main = document.querySelector('main');
const COLORS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#7f7f7f', '#b5a800'];

function add(parent, tag, text = '', className = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = className;
  return element;
}

// Returns the rows' elements.
function addTable(parent, headings, rows) {
  const table = add(parent, 'table');
  const head = add(table, 'tr');
  headings.forEach(heading => add(head, 'th', heading));
  return rows.map(cells => {
    const row = add(table, 'tr');
    cells.forEach(cell => add(row, 'td', cell));
    return row;
  });
}

const short = value => String(Number(value.toPrecision(3)));

function timeUnit(nanos) {
  const units = [[1e9, 's'], [1e6, 'ms'], [1e3, '\u00b5s']];
  const [scale, name] = units.find(([size]) => nanos >= size) ?? [1, 'ns'];
  return {scale, name};
}

function time(nanos) {
  const unit = timeUnit(nanos);
  return `${short(nanos / unit.scale)} ${unit.name}`;
}

function addChart(parent, title, option, wide = false) {
  const chart = echarts.init(add(parent, 'div', '', wide ? 'chart wide' : 'chart'), null, {renderer: 'svg'});
  chart.setOption({
    animation: false,
    color: COLORS,
    title: {text: title, textStyle: {fontSize: 14}},
    grid: {left: 72, right: 24, top: 72, bottom: 56},
    ...option,
    tooltip: {renderMode: 'richText', confine: true, ...option.tooltip},
  });
  addEventListener('resize', () => chart.resize());
  return chart;
}

const axis = (name, gap, more) => ({name, nameLocation: 'middle', nameGap: gap, ...more});

// Draws points of {series, x, y, low, high} as lines or bars. Those with a low get an error bar.
function addPlot(parent, {title, xLabel, yLabel, bars, log, points, wide}) {
  const xs = [...new Set(points.map(point => point.x))];
  const names = [...new Set(points.map(point => point.series))];
  const series = names.flatMap((name, index) => {
    const own = points.filter(point => point.series === name);
    const values = xs.map(x => own.find(point => point.x === x)?.y ?? null);
    const errors = own.filter(point => point.low !== undefined && point.low < point.high);
    return [
      {name, type: bars ? 'bar' : 'line', data: values, barMaxWidth: 64, color: COLORS[index % COLORS.length]},
      errorBars(name, errors.map(point => [xs.indexOf(point.x), point.low, point.high]), bars, index, names.length),
    ];
  });
  return addChart(parent, title, {
    legend: {show: names.length > 1, top: 26, data: names, type: 'scroll'},
    tooltip: {formatter: item => `${item.seriesName}, ${item.name}: ${short(item.value)}`},
    xAxis: axis(xLabel, 34, {type: 'category', data: xs, axisLabel: {interval: xs.length > 12 ? 'auto' : 0}}),
    yAxis: axis(yLabel + (log ? ', log scale' : ''), 54, {type: log ? 'log' : 'value'}),
    series,
  }, wide);
}

function errorBars(name, ranges, bars, index, count) {
  return {
    name,
    type: 'custom',
    data: ranges,
    encode: {x: 0, y: [1, 2]},
    silent: true,
    z: 10,
    renderItem(params, api) {
      const offset = bars ? api.barLayout({count, barGap: '20%', barMaxWidth: 64})[index].offsetCenter : 0;
      const [centre, low] = api.coord([api.value(0), api.value(1)]);
      const high = api.coord([api.value(0), api.value(2)])[1];
      const x = centre + offset;
      const line = (x1, y1, x2, y2) => ({type: 'line', shape: {x1, y1, x2, y2}, style: {stroke: '#1c2430'}});
      return {type: 'group', children: [line(x, low, x, high), line(x - 3, low, x + 3, low), line(x - 3, high, x + 3, high)]};
    },
  };
}
