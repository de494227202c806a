import { testParser } from './properties';

testParser(40);
