import type { PropsWithChildren } from '@kitajs/html';

export function Field({
  name,
  label,
  error,
  children,
}: PropsWithChildren<{ name: string; label: string; error?: string }>): JSX.Element {
  return (
    <div class="mb-5 flex flex-col gap-1">
      <label class="text-sm font-medium text-stone-700" for={name} safe>
        {label}
      </label>
      {children}
      {error ? (
        <p class="text-sm text-red-700" id={`${name}-error`} role="alert" safe>
          {error}
        </p>
      ) : null}
    </div>
  );
}
