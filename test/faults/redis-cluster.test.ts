import { openRedisState } from '@trimtab/state/redis';
import { afterAll } from 'vitest';
import { stateStoreContract } from '../../libs/state/src/store.contract.ts';
import { orSkip, startRedisCluster, uniqueNamespace } from '../rig/index.ts';

let starting = null;
afterAll(async () => (await starting?.catch(() => null))?.stop());

stateStoreContract(async (context) => {
  starting ??= startRedisCluster();
  return openRedisState({ url: (await orSkip(context, starting)).url, namespace: uniqueNamespace() });
});
