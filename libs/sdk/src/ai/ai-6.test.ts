import { MockLanguageModelV3 } from 'ai/test';
import { aiContract } from './ai.contract.ts';

aiContract(MockLanguageModelV3);
