// This release ships no types of its own. Its exports are those of onnxruntime-common.
declare module 'onnxruntime-node' {
  import * as runtime from 'onnxruntime-common';
  export default runtime;
}
