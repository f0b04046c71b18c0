import * as z from 'zod';
import { parseAt } from '#shared/model/files/check-form';
import type { Model } from '#shared/model/files/definition';
import { readModel, type ModelSource } from '#shared/model/files/read-model';
import {
  filterSettingsSchema,
  MOST_FILTERS,
  type FilterSettings,
} from '../filters/filter-settings';

const filtersSchema = z.array(filterSettingsSchema.strict()).max(MOST_FILTERS).optional();

export interface OpenedModel extends Model {
  /** Those that show it best. */
  filters?: FilterSettings[];
}

export function openModel(source: ModelSource): OpenedModel {
  const model = readModel(source);
  return { ...model, filters: parseAt(model, ['filters'], filtersSchema, model.filters) };
}
