import { testRstNotes } from '../support/notes';

testRstNotes(500);
