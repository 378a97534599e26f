// Turns what is typed in a field into the value of a key, and back. Units are read by the server.

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const isNested = (value) => typeof value === "object" && value !== null;

function asToml(value) {
  if (Array.isArray(value)) return `[${value.map(asToml).join(", ")}]`;
  if (isTable(value)) return `{ ${Object.entries(value).map(([name, entry]) => `${name} = ${asToml(entry)}`).join(", ")} }`;
  return JSON.stringify(value);
}

// A list or a table as a case file writes it. Other text is kept, for the server to refuse.
function fromToml(text) {
  try {
    return JSON.parse(text.replace(/"(?:\\.|[^"\\])*"|(\w+)\s*=/g, (whole, name) => (name ? `"${name}":` : whole)), (_, value) => value ?? "null");
  } catch {
    return text;
  }
}

export function textOf(value) {
  if (Array.isArray(value) && value.length && !value.some((entry) => isNested(entry) || /[,;]/.test(entry))) return value.join(", ");
  return isNested(value) ? asToml(value) : String(value ?? "");
}

export function single(field, text) {
  const typed = text.trim();
  const samples = [field.sample].flat();
  const takesNumbers = field.numeric || samples.some((sample) => typeof sample === "number");
  if (takesNumbers && NUMBER.test(typed) && Number.isFinite(Number(typed))) return Number(typed);
  return field.choices.find((option) => String(option) === typed) ?? typed;
}

// The entries of a list. A comma between digits may be a quantity's decimal mark, and is kept.
export function several(field, text) {
  const separator = text.includes(";") ? ";" : field.quantity ? /(?<!\d),|,(?!\d)/ : ",";
  return text.split(separator).filter((part) => part.trim()).map((part) => single(field, part));
}

// The value for the `text` in a `field`; undefined if that is empty.
export function valueOf(field, text) {
  const typed = text.trim();
  if (!typed) return undefined;
  if (field.widget === "text") return single(field, typed);
  if (/^[[{]/.test(typed)) return fromToml(typed);
  if (field.widget === "table") return single(field, typed); // one value may stand for a table
  const entries = several(field, typed);
  return entries.length === 1 && field.bare ? entries[0] : entries;
}
