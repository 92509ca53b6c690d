import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { remember } from '../../objects.ts';

/** The questions of one request that have yet to be asked. */
interface Round<Question, Answer> {
  readonly questions: Question[];
  readonly answer: Promise<Answer>;
}

/**
 * Asks a database once for all the forms of a list. Each caller adds its question, and all get the same answer. Those with
 * the same `topic` go together.
 */
export function askTogether<Question, Answer>(
  run: Run,
  topic: object,
  question: Question,
  ask: (questions: Question[]) => Promise<Answer>,
): Promise<Answer> {
  const rounds = sharedState(run, askTogether, () => new Map<object, Round<Question, Answer>>());
  const round = remember(rounds, topic, () => {
    const questions: Question[] = [];
    // A nested form waits for a turn of the event loop, so that its siblings can join in.
    const pause = new Promise<void>((resolve) => (formRunOf(run).parent ? setTimeout(resolve) : resolve()));
    const answer = pause.then(() => {
      rounds.delete(topic);
      return ask(questions);
    });
    return { questions, answer };
  });
  round.questions.push(question);
  return round.answer;
}

/** The run of the form that a field is being cleaned for. */
export function formRunOf(run: Run): Run {
  return run.form || !run.parent ? run : formRunOf(run.parent);
}
