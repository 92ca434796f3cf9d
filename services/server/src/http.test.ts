import { expect, test } from 'vitest';
import { grpcPortOf } from './http.ts';

test.for([
  [{ port: 4318 }, 4317],
  [{ port: 4318, grpc_port: false }, false],
  [{ port: 5000 }, false],
  [{ port: 5000, grpc_port: 5001 }, 5001],
])('with %j, the gRPC port is %s', ([settings, port]) => {
  expect(grpcPortOf(settings)).toBe(port);
});
