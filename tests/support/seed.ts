import * as fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.SAFESIDE_TEST_SEED ?? 50159) });
