// A three-phase meter on modbus-serial's server. Unit 1 is a SunSpec device, and unit 2 has an Eastron SDM630's layout.
// Its parent sends it the currents on L1, L2 and L3.
import ModbusRTU from "modbus-serial";

const VOLTS = 230;
let amps = [0, 0, 0];
const sum = (values) => values.reduce((total, value) => total + value);
const watts = () => amps.map((line) => line * VOLTS);

function sunSpec() {
  const meter = Array(105).fill(0x8000);
  const scaled = (offset, values, factor) =>
    [...values.map((value) => Math.round(value / 10 ** factor)), factor].forEach((word, i) => (meter[offset + i] = word & 0xffff));
  scaled(0, [sum(amps), ...amps], -2);
  scaled(5, [...Array(4).fill(VOLTS), ...Array(4).fill(400)], -1);
  scaled(16, [sum(watts()), ...watts()], 1);
  return [0x5375, 0x6e53, 1, 65, ...Array(65).fill(0), 203, 105, ...meter, 0xffff, 0];
}

function eastron() {
  const floats = { 0: VOLTS, 52: sum(watts()) };
  amps.forEach((line, i) => Object.assign(floats, { [6 + 2 * i]: line, [12 + 2 * i]: watts()[i] }));
  const words = [];
  for (const [address, value] of Object.entries(floats)) {
    const bytes = Buffer.alloc(4);
    bytes.writeFloatBE(value);
    [words[+address], words[+address + 1]] = [bytes.readUInt16BE(0), bytes.readUInt16BE(2)];
  }
  return words;
}

function served(word) {
  if (word === undefined) throw { modbusErrorCode: 2, msg: "Illegal data address" };
  return word;
}

const server = new ModbusRTU.ServerTCP(
  {
    getHoldingRegister: (address, unit) => served(unit === 1 ? sunSpec()[address - 40000] : undefined),
    getInputRegister: (address, unit) => served(unit === 2 ? eastron()[address] : undefined),
  },
  { host: "127.0.0.1", port: Number(process.argv[2]) },
);
server.on("initialized", () => process.send("listening"));
server.on("serverError", (error) => {
  throw error;
});
server.on("socketError", () => {});
process.on("message", (lines) => (amps = lines));
process.on("disconnect", () => process.exit());
