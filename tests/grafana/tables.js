// Reads lines of { panel, results }, where results holds the rows of each of the panel's queries. For each it writes a line with
// the tables that Grafana's own transformations, units and value mappings make of them.
const readline = require('node:readline');
const { JSDOM } = require('jsdom');

// The library looks at the browser while it loads.
globalThis.window = new JSDOM('', { url: 'http://localhost/' }).window;
globalThis.document = window.document;
globalThis.navigator ??= window.navigator;

// One of its libraries prints an advertisement, which would be taken for an answer.
console.info = () => {};

const grafana = require('@grafana/data');
const { lastValueFrom } = require('rxjs');

// Grafana's application fills these registries when it starts.
const transformers = new Map(Object.values(grafana.standardTransformers).map(each => [each.id, each]));
grafana.standardTransformersRegistry.setInit(() =>
  [...transformers].map(([id, transformation]) => ({ id, name: id, transformation })));

const settings = ['displayName', 'unit', 'decimals', 'noValue', 'color', 'mappings', 'thresholds'];
grafana.standardFieldConfigEditorRegistry.setInit(() =>
  settings.map(id => ({ id, path: id, name: id, process: value => value, shouldApply: () => true })));

// The InfluxDB data source gives one frame for a query in table format.
function toFrame(rows) {
  const fields = Object.keys(rows[0]).map(column => column === 'time'
    ? { name: 'Time', type: 'time', values: rows.map(row => Date.parse(row.time)) }
    : { name: column, type: rows.some(row => typeof row[column] === 'string') ? 'string' : 'number',
        values: rows.map(row => row[column]) });
  return grafana.createDataFrame({ fields });
}

function toRows(frame, _, frames) {
  const cell = (field, row) =>
    [grafana.getFieldDisplayName(field, frame, frames), grafana.formattedValueToString(field.display(field.values[row]))];
  return Array.from({ length: frame.length }, (_, row) => Object.fromEntries(frame.fields.map(field => cell(field, row))));
}

async function tables({ panel, results }) {
  const frames = results.filter(rows => rows.length > 0).map(toFrame);
  const data = await lastValueFrom(grafana.transformDataFrame(panel.transformations ?? [], frames));
  const options = { theme: grafana.createTheme(), replaceVariables: text => text, timeZone: 'utc' };
  return grafana.applyFieldOverrides({ data, fieldConfig: panel.fieldConfig, ...options }).map(toRows);
}

(async () => {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    console.log(JSON.stringify(await tables(JSON.parse(line))));
  }
})();
