// The viewer's live controls, over the comm protocol. It knows nothing of Jupyter, so a live page uses it too.
import { RESULT_MIME, type Result } from '../../src/view/result/result.js';
import { refOf, RequestError, type Requester } from '../link/requests.js';
import type { Live } from '../viewer/api.js';

export interface LiveCell extends Pick<Live, 'runAgain' | 'prove'> {
  readonly id: string;
}

export function liveControls(requester: Requester, cell: LiveCell): Live {
  return {
    async move(result, { kind, ...details }) {
      const value = await requester.request('step', {
        ...refOf(cell.id, result),
        direction: kind,
        ...details,
        theme: result.theme,
      });
      return 'data' in value ? { result: value.data[RESULT_MIME] as Result } : { message: value.message };
    },
    async evaluate(result, expression, state) {
      try {
        return await requester.request('evaluate', { ...refOf(cell.id, result), expression, state });
      } catch (error) {
        if (error instanceof RequestError) return { error: error.message };
        throw error;
      }
    },
    async complete(result, code, cursor) {
      const { matches, ...range } = await requester.request('complete', { ...refOf(cell.id, result), code, cursor });
      return { ...range, matches: [...new Set(matches.map(({ text }) => text))] };
    },
    actions: async (result, state) => requester.request('actions', { ...refOf(cell.id, result), state }),
    prove: cell.prove,
    stop: () => requester.stop(),
    runAgain: () => cell.runAgain(),
  };
}
