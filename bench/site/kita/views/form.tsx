import { t } from '../../helpers';
import type { Locals } from '../../routes';
import { Field } from './field';
import { Layout } from './layout';

export function Form({ site, form, csrfToken }: Locals['form']): JSX.Element {
  return (
    <Layout site={site} title={t('form.title')}>
      <h1 class="text-3xl font-bold tracking-tight" safe>
        {t('form.title')}
      </h1>
      {form.errors.length > 0 ? (
        <div class="mt-6 rounded-lg border border-red-300 bg-red-50 p-4" role="alert">
          <p class="font-semibold text-red-800" safe>
            {t('form.errors')}
          </p>
          <ul class="mt-2 list-disc pl-5 text-sm">
            {form.errors.map((error) => (
              <li>
                <a class="underline" href={`#${error.field}`} safe>
                  {error.message}
                </a>
              </li>
            ))}
          </ul>
        </div>
      ) : null}
      <form class="mt-8 max-w-2xl" method="post" action={`/trade/accounts/${form.accountId}`}>
        <input type="hidden" name="_csrf" value={csrfToken} />
        {form.groups.map((group) => (
          <fieldset class="mb-8 rounded-xl border border-stone-200 bg-white p-6">
            <legend class="px-2 text-lg font-semibold" safe>
              {group.legend}
            </legend>
            {group.entries.map((entry) => (
              <Field name={entry.name} label={entry.label} error={entry.error}>
                <input
                  class="rounded-lg border border-stone-300 px-3 py-2 focus:border-sky-600 focus:outline-none focus:ring-2"
                  id={entry.name}
                  name={entry.name}
                  type={entry.type}
                  value={entry.value}
                  required={entry.required}
                />
              </Field>
            ))}
          </fieldset>
        ))}
        {form.menus.map((menu) => (
          <Field name={menu.name} label={menu.label} error={menu.error}>
            <select class="rounded-lg border border-stone-300 bg-white px-3 py-2" id={menu.name} name={menu.name}>
              {menu.choices.map((choice) => (
                <option value={choice.value} selected={choice.value === menu.chosen} safe>
                  {choice.label}
                </option>
              ))}
            </select>
          </Field>
        ))}
        <fieldset class="mb-8 grid grid-cols-2 gap-2 rounded-xl border border-stone-200 bg-white p-6">
          <legend class="px-2 text-lg font-semibold" safe>
            {t('form.interests')}
          </legend>
          {form.interests.map((interest) => (
            <label class="flex items-center gap-2 text-sm">
              <input
                class="h-4 w-4 rounded border-stone-300"
                type="checkbox"
                name="interests"
                value={interest.id}
                checked={interest.checked}
              />
              <span safe>{interest.label}</span>
            </label>
          ))}
        </fieldset>
        <Field name="notes" label={t('form.notes')}>
          <textarea class="rounded-lg border border-stone-300 px-3 py-2" id="notes" name="notes" rows="6" safe>
            {form.notes}
          </textarea>
        </Field>
        <button
          class="rounded-lg bg-stone-900 px-5 py-2.5 font-medium text-white hover:bg-stone-700"
          type="submit"
          safe
        >
          {t('form.save')}
        </button>
      </form>
    </Layout>
  );
}
