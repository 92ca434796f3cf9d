// Runs the command line of the ClickHouse engine that the chdb package ships, with this process's arguments.
import { libchdbPath } from 'chdb/libchdb';
import ffi from 'ffi-rs';

const argv = ['clickhouse', ...process.argv.slice(2)];
ffi.open({ library: 'chdb', path: libchdbPath() });
ffi.load({
  library: 'chdb',
  funcName: 'chdb_query_cmdline',
  retType: ffi.DataType.External,
  paramsType: [ffi.DataType.I32, ffi.DataType.StringArray],
  paramsValue: [argv.length, argv],
});
