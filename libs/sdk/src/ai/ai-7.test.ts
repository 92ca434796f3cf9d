import { MockLanguageModelV4 } from 'ai-7/test';
import { vi } from 'vitest';
import { aiContract } from './ai.contract.ts';

vi.mock('ai', () => import('ai-7'));

aiContract(MockLanguageModelV4);
