export {
  type Analyzer,
  analyzer,
  type Runnable,
  type Stream,
  type StreamingFilter,
  streamingFilter,
  type Synthesizer,
  synthesizer,
} from '../runtime.ts';
