// Numbers, times and colours, the same all over the page.

const data = JSON.parse(document.getElementById("data").textContent);

// Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
const colour = {
  ink: "#17222e",
  grey: "#8795a1",
  blue: "#0072b2",
  sky: "#56b4e9",
  green: "#009e73",
  orange: "#e69f00",
  purple: "#cc79a7",
  red: "#d55e00",
};
const faint = (hex) => `${hex}55`;

const numberFormats = [0, 1, 2, 3].map(
  (digits) =>
    new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);

/** At least three digits, as on the command line. */
function figure(value) {
  if (value === null || value === undefined) return "–";
  const size = Math.abs(value);
  if (size < 0.0005) return "0";
  const decimals = size >= 99.95 ? 0 : size >= 9.995 ? 1 : size >= 0.9995 ? 2 : 3;
  return numberFormats[decimals].format(value);
}

const whole = (value) => numberFormats[0].format(value);
const percent = (share) => (share === null ? "–" : `${numberFormats[1].format(100 * share)} %`);
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const shortened = (name, most) => (name.length > most ? `${name.slice(0, most - 1)}…` : name);

// Times are minutes on the case's clock. Read as UTC, they are immune to the reader's own zone.
const minutesPerDay = 1440;
const dateOf = (minutes) => new Date(60000 * minutes);
const monthName = (minutes) =>
  "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ")[dateOf(minutes).getUTCMonth()];
const clock = (minutes) => dateOf(minutes).toISOString().slice(11, 16);
const day = (minutes) => `${dateOf(minutes).getUTCDate()} ${monthName(minutes)}`;
const date = (minutes) => `${day(minutes)} ${dateOf(minutes).getUTCFullYear()}`;

function interval(from, to) {
  const end = date(from) === date(to) ? clock(to) : `${date(to)} ${clock(to)}`;
  return `${date(from)} ${clock(from)} to ${end}`;
}

function duration(stages) {
  if (stages < 4) return `${15 * stages} minutes`;
  return stages < 96 ? counted(stages / 4, "hour") : counted(stages / 96, "day");
}

const known = (values) => values.filter((value) => value !== null);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const highest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const lowest = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const mean = (values) => sum(values) / values.length;
const extreme = (values) => values.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);
