export type { DesignContext, Method, MethodOf, Plugin, StageOptions } from '@tapwright/problems';
