import path from 'node:path';
import { CountingSeries } from './counting-series';
import { LabelledSeries } from './labelled-series';
import { OrderNote } from './order';
import { DatedSeries, ShiftingSeries } from './renaming-series';
import type { Schedule } from './schedule';
import type { Series } from './series';
import type { Rotation } from './settings';
import { hiddenPathFor } from './system';

export function createSeries(file: string, rotation: Rotation, schedule?: Schedule): Series {
  const { shifting, keep, label } = rotation;
  const note = new OrderNote(`${hiddenPathFor(file)}.order`);
  if (schedule) return new DatedSeries(file, schedule, note);
  if (shifting === 'python') return new ShiftingSeries(file, undefined, keep);
  if (shifting === 'tailable') return new ShiftingSeries(file, path.extname(file), keep);
  return label ? new LabelledSeries(file, label, note) : new CountingSeries(file, rotation, note);
}
