// The signatures passed to a module.
import type { Name } from '../../syntax/tree.js';
import { illegalArgument } from '../advice/declaration-errors.js';
import { Unit } from '../incremental.js';
import type { Model } from '../model.js';
import type { Import } from '../names/imports.js';
import type { Module } from '../names/module.js';
import type * as symbols from '../names/symbols.js';
import type { Job, ModuleKey } from '../names/symbols.js';
import { resolveSig } from './sigs.js';

export type Exactness = Model['exact'][number];

/** Gives the signatures that the module makes exact. */
export function argumentChecks(
  opener: ModuleKey,
  { part, path, args, implicit }: Import,
  target: Module,
): symbols.Unit<readonly Exactness[]> {
  const { header, source } = target.text;
  const params = header?.params ?? [];
  return new Unit(part, (job: Job) => {
    const resolve = (name: Name, index: number): Exactness['sig'] | undefined => {
      const bound = target.arguments.get(params[index].name.text);
      return implicit && bound?.kind === 'sig' ? job.use(bound.unit) : resolveSig(job, opener, name);
    };
    return args.flatMap((name, index) => {
      const sig = resolve(name, index);
      const { exactly } = params[index];
      const problem = sig && illegalArgument(name, sig, source, exactly);
      if (problem) job.log.error(problem);
      const module = source.library ? source.name : path.text;
      return sig && exactly && !problem && !sig.builtin ? { sig, module, span: part?.span ?? name.span } : [];
    });
  });
}

/** A root module's `exactly` parameters are exact too. */
export function rootExactness({ text: { header }, table }: Module): symbols.Unit<readonly Exactness[]> {
  return new Unit(header, (job: Job) =>
    (header?.params ?? []).flatMap(({ name, exactly }) => {
      const symbol = table.get(name.text)?.[0];
      const sig = exactly && symbol?.kind === 'sig' && job.use(symbol.unit);
      return sig && header ? { sig, module: header.name.text, span: header.span } : [];
    }),
  );
}
