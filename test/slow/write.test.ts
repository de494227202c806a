import { testWriting } from '../support/writing';

testWriting(1500);
