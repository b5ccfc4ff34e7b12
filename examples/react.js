import { useEffect, useState } from 'react';
import { openOutput } from 'sluice-audio';

/**
 * Gives a component an output for as long as it is mounted. `out` is null until it has opened.
 *
 * @param {import('sluice-audio').OutputOptions} options A new object opens a new output, so keep it constant.
 */
export function useOutput(options) {
  const [status, setStatus] = useState(
    /** @type {{ out: import('sluice-audio').Output | null, state: string, error: Error | null }} */
    ({ out: null, state: 'opening', error: null }),
  );
  useEffect(() => {
    const mount = new AbortController();
    const { signal } = mount;
    openOutput(options).then(
      (out) => {
        if (signal.aborted) {
          out.close(); // It was unmounted while it opened, as StrictMode's first mount always is.
          return;
        }
        const update = () => setStatus({ out, state: out.state, error: out.error });
        out.addEventListener('statechange', update, { signal });
        signal.addEventListener('abort', () => out.close());
        update();
      },
      (error) => signal.aborted || setStatus({ out: null, state: 'closed', error }),
    );
    return () => {
      setStatus({ out: null, state: 'opening', error: null });
      mount.abort();
    };
  }, [options]);
  return status;
}
