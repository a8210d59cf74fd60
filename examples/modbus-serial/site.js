// A Modbus meter steers the one car of a site with a 63 A supply, and is then killed.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { RPCClient } from "ocpp-rpc";

const site = `${process.env.HTTP_URL ?? "http://127.0.0.1:8080"}/api/v1/sites/metered`;
const endpoint = process.env.OCPP_URL ?? "ws://127.0.0.1:9000/ocpp";
const port = process.env.MODBUS_PORT ?? "5020";
const now = () => new Date().toISOString();
const get = async (part) => (await fetch(`${site}/${part}`)).json();
const snapshot = () => get("snapshot");

async function configure(keys) {
  const body = `
    id: metered
    timezone: UTC
    limitKw: 50
    chargerDefaults: {volts: 230, phases: 3, maxAmps: 32}
    circuits: [{id: main, amps: 63, carriesBuilding: true}]
    chargers: [{id: M1, circuit: main}]
    meter:
      volts: 230
      phases: 3
      staleAfterSeconds: 15
      assumedLoadKw: 37.9 # 55 A on each line
      modbus: {host: 127.0.0.1, port: ${port}, pollSeconds: 1, ${keys}}`;
  const reply = await fetch(`${site}/config`, { method: "PUT", body });
  assert.ok(reply.ok, await reply.text());
}

let schedule;
function limit() {
  const second = (Date.now() - Date.parse(schedule?.startSchedule)) / 1000;
  return schedule?.chargingSchedulePeriod.findLast((period) => period.startPeriod <= second)?.limit ?? 0;
}

async function until(what, condition) {
  const start = Date.now();
  while (!(await condition())) {
    assert.ok(Date.now() - start < 90_000, `never happened: ${what}; the car has ${limit()} A`);
    await sleep(200);
  }
  console.log(`${what}, after ${Date.now() - start} ms`);
}

async function plugIn() {
  const rpc = new RPCClient({ endpoint, identity: "M1", protocols: ["ocpp1.6"], strictMode: true });
  rpc.handle("SetChargingProfile", ({ params: { csChargingProfiles: profile } }) => {
    if (profile.chargingProfilePurpose === "TxProfile") schedule = profile.chargingSchedule;
    return { status: "Accepted" };
  });
  await until("The gateway knows the charger", () => rpc.connect().then(() => true, () => false));
  await rpc.call("BootNotification", { chargePointVendor: "Example", chargePointModel: "One" });
  await rpc.call("StartTransaction", { connectorId: 1, idTag: "DRIVER-1", meterStart: 0, timestamp: now() });
  await rpc.call("StatusNotification", { connectorId: 1, errorCode: "NoError", status: "Charging" });
  return rpc;
}

const meter = fork(new URL("meter.js", import.meta.url), [port]);
await once(meter, "message");
meter.send([5, 5, 5]);
await configure("unitId: 1");
await until("SunSpec discovery finds a load of 3.45 kW", async () => (await snapshot()).buildingKw === 3.45);
const charger = await plugIn();
await until("The car has its full 32 A", () => limit() === 32);

// Spread evenly, this load would leave the car its 32 A.
meter.send([40, 2, 3]);
await until("With 40 A on L1 the car has 23 A", () => limit() === 23);

await configure(`unitId: 2, registers:
        {table: input, type: float32, total: 52, lineAmps: [6, 8, 10], linePower: [12, 14, 16], volts: 0}`);
assert.equal((await get("config")).meter.modbus.registers.total[0].address, 52);
await sleep(2000);
meter.send([2, 47, 3]);
await until("By a register map, with 47 A on L2 the car has 16 A", () => limit() === 16);
await until("The snapshot shows that load", async () => (await snapshot()).buildingKw === 11.96);

meter.kill("SIGKILL");
await until("With the meter killed the site is stale, and assumes 37.9 kW", async () => {
  const { meterStale, buildingKw, alerts } = await snapshot();
  assert.ok(buildingKw > 11, `a dead meter read as ${buildingKw} kW`);
  return meterStale && buildingKw === 37.9 && alerts.some(({ kind }) => kind === "METER_STALE");
});
await until("The car has the 8 A that this leaves", () => limit() === 8);

await charger.close();
await fetch(`${site}/config`, { method: "DELETE" });
