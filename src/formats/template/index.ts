import type { ColorDepth } from '../../ansi/depth';
import { RESET, type Style, type StyleSpec, parseStyle } from '../../ansi/style';
import { messageOf } from '../../process/report';
import { warn } from '../../process/stderr';
import { fieldOf } from '../../record/fields';
import { palette } from '../../record/level-styles';
import type { Level } from '../../record/levels';
import { COLOR, type LogRecord } from '../../record/record';
import { TOO_LARGE } from '../../values/limits';
import { ownFields } from '../../values/properties';
import type { Layout } from '../layout';
import type { LineBuffer } from '../line-buffer';
import { compile } from './compile';
import { type Design, createDesign } from './design';
import type { TemplateOptions } from './options';
import type { Writer } from './parts';

export type { TemplateOptions };

/** For each level, the writers at each depth of colour. */
type Variants = WeakMap<Level, (Writer[] | undefined)[]>;

function overrideOf(record: LogRecord): Style | undefined {
  try {
    const spec = fieldOf(record, COLOR) as StyleSpec | undefined;
    return spec === undefined ? undefined : parseStyle(spec);
  } catch (error) {
    warn(`ignored the colour of a record: ${messageOf(error)}`);
    return undefined;
  }
}

/** Shortens the entry that begins at `start` to `size` bytes, between characters and outside any colour sequence. */
function cutEntry(out: LineBuffer, start: number, size: number, depth: ColorDepth): void {
  const marker = `${depth > 0 ? RESET : ''}${TOO_LARGE}`;
  let end = start + size - marker.length;
  while ((out.bytes[end] & 0xc0) === 0x80) end--;
  const from = Math.max(start, end - 80);
  const unfinished = /\x1b[[\d;:]*$|\n *$/.exec(out.bytes.toString('latin1', from, end));
  out.length = unfinished ? from + unfinished.index : end;
  out.text(marker);
}

/** A template as a layout. It is compiled on first use for each level and depth of colour. */
class TemplateLayout implements Layout {
  private variants: Variants = new WeakMap();
  private readonly overridden = new WeakMap<Style, Variants>();
  private paletteVersion = palette.version;

  constructor(
    private readonly design: Design,
    private readonly isColored: boolean,
  ) {}

  write(out: LineBuffer, record: LogRecord, offered: ColorDepth): void {
    const depth = this.isColored ? offered : 0;
    const writers = this.writersFor(record, depth);
    const start = out.length;
    try {
      for (let index = 0; index < writers.length; index++) writers[index](out, record);
    } catch {
      // A getter threw, or the fields cannot even be listed. The copy has a marker in its place.
      out.length = start;
      const readable = { ...record, fields: ownFields(record.fields) };
      for (const write of writers) write(out, readable);
    }
    if (out.length - start > record.limits.size) cutEntry(out, start, record.limits.size, depth);
  }

  private writersFor(record: LogRecord, depth: ColorDepth): Writer[] {
    if (this.paletteVersion !== palette.version) {
      this.variants = new WeakMap();
      this.paletteVersion = palette.version;
    }
    const override = depth > 0 ? overrideOf(record) : undefined;
    let variants = override ? this.overridden.get(override) : this.variants;
    if (!variants) this.overridden.set(override as Style, (variants = new WeakMap()));
    let byDepth = variants.get(record.level);
    if (!byDepth) variants.set(record.level, (byDepth = []));
    return (byDepth[depth] ??= compile(this.design, record, depth, override));
  }
}

interface LayoutMode {
  /** The template is a user's line: its style is guessed, and it must name a field. */
  strict?: boolean;
  /** The records come from a log file, so the process and the call site are read from their fields. */
  readsBack?: boolean;
}

export function templateLayout(
  options: TemplateOptions,
  { strict = false, readsBack = false }: LayoutMode = {},
): Layout {
  return new TemplateLayout(createDesign(options, strict, readsBack), options.color !== false);
}
