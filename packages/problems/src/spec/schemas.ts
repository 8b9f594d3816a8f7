import type { z } from 'zod';
import type { Spec } from '../catalogue.ts';
import { cosineBankSchema } from '../cosine-bank/spec.ts';
import { firSchema } from '../fir/spec.ts';
import { maskingSchema } from '../masking/spec.ts';
import { nonuniformSchema } from '../nonuniform/spec.ts';
import { warpedSchema } from '../warped/spec.ts';

/** Each checks its fields one by one, and not how they fit together. */
export const specSchemas: Readonly<Record<Spec['kind'], z.ZodType>> = {
  fir: firSchema,
  masking: maskingSchema,
  'cosine-bank': cosineBankSchema,
  'nonuniform-bank': nonuniformSchema,
  'warped-bank': warpedSchema,
};
