// Date's own parser guesses (30 February, the machine's zone), and it and toISOString are slow.

export const DAY = 86_400_000;
const LAST_TIME = 8.64e15;
/** Days in the 400 years after which the calendar repeats, and from 1 March of year 0 to 1970. */
const ERA = 146_097;
const EPOCH = 719_468;

const ISO_DATE_TIME =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?(?:Z|UTC|GMT|([+-])(\d\d|\d$)(?::?(\d\d)(?::(\d\d))?)?(?: [A-Z]{3,5})?))?)?$/i;
/** What we write ourselves, in which every number has a fixed place. */
const CANONICAL = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

/** The time at which a day starts, or NaN if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? (isLeap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  if (month < 1 || month > 12 || day < 1 || day > length) return Number.NaN;
  // Counting years from March puts the leap day last.
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return (years * 365 + leapDays + dayOfYear - EPOCH) * DAY;
}

function clockTime(hours: number, minutes: number, seconds: number): number {
  return hours > 23 || minutes > 59 || seconds > 59 ? Number.NaN : ((hours * 60 + minutes) * 60 + seconds) * 1000;
}

export function dateAt(time: number): Date | undefined {
  return Math.abs(time) <= LAST_TIME ? new Date(time) : undefined;
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
}

/** Reads ISO 8601 as people, Python, Ruby and Go write it. No offset means UTC. */
export function parseDate(text: string): Date | undefined {
  if (CANONICAL.test(text)) {
    const day = startOfDay(twoDigits(text, 0) * 100 + twoDigits(text, 2), twoDigits(text, 5), twoDigits(text, 8));
    const clock = clockTime(twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17));
    return dateAt(day + clock + twoDigits(text, 20) * 10 + text.charCodeAt(22) - 48);
  }
  const match = ISO_DATE_TIME.exec(text);
  if (!match) return undefined;
  const part = (group: number): number => Number(match[group] ?? 0);
  const milliseconds = Number((match[7] ?? "").slice(0, 3).padEnd(3, "0"));
  const offset = clockTime(part(9), part(10), part(11)) * (match[8] === "-" ? -1 : 1);
  return dateAt(startOfDay(part(1), part(2), part(3)) + clockTime(part(4), part(5), part(6)) + milliseconds - offset);
}

const START_OF_10000 = 253_402_300_800_000;
const tens = (value: number): number => 48 + (((value / 10) | 0) % 10);
const ones = (value: number): number => 48 + (value % 10);

/** The same text as `toISOString`, for a valid date. */
export function formatDate(date: Date): string {
  const time = date.getTime();
  if (time < 0 || time >= START_OF_10000) return new Date(time).toISOString();
  const days = (time / DAY) | 0;
  const dayOfEra = (days + EPOCH) % ERA;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / (ERA - 1)) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - (yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const fromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * fromMarch + 2) / 5) | 0) + 1;
  const month = ((fromMarch + 2) % 12) + 1;
  const year = (((days + EPOCH) / ERA) | 0) * 400 + yearOfEra + (month <= 2 ? 1 : 0);
  const century = (year / 100) | 0;
  const clock = (time - days * DAY) | 0;
  const hour = (clock / 3_600_000) | 0;
  const minute = ((clock / 60_000) | 0) % 60;
  const second = ((clock / 1000) | 0) % 60;
  // biome-ignore format: one line for each part of the text
  return String.fromCharCode(
    tens(century), ones(century), tens(year), ones(year), 45, tens(month), ones(month), 45, tens(day), ones(day),
    84, tens(hour), ones(hour), 58, tens(minute), ones(minute), 58, tens(second), ones(second),
    46, tens((clock / 10) | 0), tens(clock), ones(clock), 90,
  );
}
