// Each connector's limit, draw and reason, and the button that boosts its car.

import {call, change} from './api.js';
import {h, patch, quoted} from './dom.js';
import {amps, kw, moment, number, plural} from './format.js';
import {table} from './parts.js';
import {why} from './words.js';

const COLUMNS = [
  ['Connector', 'name'], ['Since', 'figure'], ['Limit', 'figure'], ['Draw', 'figure'], ['Energy', 'figure'],
  ['Why', 'why'], ['Boost', 'action'],
];

const naturally = new Intl.Collator('en', {numeric: true}).compare;

export function connectorsPanel(siteId) {
  const header = h('header', {});
  const status = h('p', {class: 'status floating', role: 'status'});
  const list = h('div', {});
  let showEmpty = false;

  function boost({chargerId, connectorId, sessionId, boosted}) {
    const done = boosted
        ? `${chargerId} goes back to normal.`
        : `${chargerId} charges first, whatever the price. Circuits and DR limits still hold.`;
    const request = {chargerId, connectorId, sessionId, boost: !boosted};
    change(status, done, () => call('POST', ['sites', siteId, 'driver-requests'], request));
  }

  function row(port, {snapshot, zone}, shared) {
    const name = shared.has(port.chargerId) ? `${port.chargerId}/${port.connectorId}` : port.chargerId;
    const car = port.sessionId !== null;
    const state = !port.online ? 'offline' : port.fault ? 'faulted' : !car ? 'free'
        : port.drawKw > 0.1 ? 'charging' : port.reason === 'CAR_FULL' ? 'full' : 'waiting';
    return {
      key: JSON.stringify([port.chargerId, port.connectorId, port.sessionId]),
      kind: !car && !port.fault && 'vacant',
      cells: [
        [quoted(name), ' ', h('span', {class: 'port ' + state}, state)],
        port.arrival && moment(port.arrival, snapshot.time, zone),
        [amps(port.limitAmps), port.reservedAmps > port.limitAmps + 0.5 && h('div', {class: 'muted'}, `${amps(port.reservedAmps)} reserved`)],
        car && `${number(port.drawKw, 1)}\u00a0kW`,
        car && `${number(port.energyKwh, 1)}\u00a0kWh`,
        why(port, snapshot.drSignals),
        car && h('button', {type: 'button', 'aria-pressed': String(port.boosted), 'aria-label': `Boost ${name}`, onclick: () => boost(port)},
            port.boosted ? 'Boosted' : 'Boost'),
      ],
    };
  }

  function show(site) {
    const ports = [...site.snapshot.connectors].sort((a, b) => naturally(a.chargerId, b.chargerId) || a.connectorId - b.connectorId);
    const shared = new Set(ports.filter(port => port.connectorId > 1).map(port => port.chargerId));
    const notable = ports.filter(port => port.sessionId !== null || port.fault);
    const shown = showEmpty ? ports : notable;
    const toggle = () => {
      showEmpty = !showEmpty;
      show(site);
    };
    patch(header, h('h2', {}, 'Connectors'), ports.length > notable.length && h('button',
        {type: 'button', 'aria-pressed': String(showEmpty), onclick: toggle}, `Show ${plural(ports.length - notable.length, 'empty port')}`));
    patch(list, shown.length
        ? table('connectors stacked', COLUMNS, shown.map(port => row(port, site, shared)))
        : h('p', {class: 'empty'}, 'No car is plugged in.'));
  }

  return {element: h('section', {class: 'card'}, header, list, status), show};
}
