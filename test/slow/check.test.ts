import { testFixes, testForecast } from '../check/properties';
import { testParser } from '../rst/properties';

testParser(1000);
testForecast(1600);
testFixes(400);
