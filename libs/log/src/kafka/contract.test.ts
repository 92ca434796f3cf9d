import { logContract } from '../log.contract.ts';
import { openShared } from './open.contract.ts';

logContract(async (ctx) => (await openShared(ctx)).log);
