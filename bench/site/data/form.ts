import { stored, times } from '../../records';
import { DEPARTMENTS, slugOf } from './site';

type Answer = [label: string, value: string, type?: string, error?: string];

const ADDRESS: Answer[] = [
  ['Recipient', 'Ash & Elm Interiors'],
  ['Street', '14 Sample Road'],
  ['Building', 'Unit 3, "The Old Dairy"'],
  ['Town', 'Exampleton'],
  ['Region', ''],
];

const ANSWERS: Record<string, Answer[]> = {
  Contact: [
    ['First name', 'Sample'],
    ['Last name', "O'User"],
    ['Email', 'sample@example', 'email', 'That doesn’t look like an email address.'],
    ['Phone', '+00 555 0100', 'tel'],
  ],
  Company: [
    ['Name', 'Ash & Elm Interiors'],
    ['Website', 'https://example.com/', 'url'],
    ['VAT number', 'XX12', 'text', 'A VAT number has at least 8 characters.'],
    ['Founded', '2011-03-01', 'date'],
    ['Employees', '14', 'number'],
  ],
  Billing: [...ADDRESS, ['Postcode', '10115']],
  Delivery: [...ADDRESS, ['Postcode', '', 'text', 'Enter a postcode.']],
};

const COUNTRIES =
  'AT AU BE BG BR CA CH CY CZ DE DK EE ES FI FR GB GR HR HU IE IS IT JP LT LU LV MT MX NL NO NZ PL PT RO SE SG SI SK US ZA';
const regions = new Intl.DisplayNames('en', { type: 'region' });
const countries = COUNTRIES.split(' ').map((value) => ({ value, label: regions.of(value)! }));
const budgets = times(8, (n) => ({ value: `band-${n}`, label: `Up to €${(n + 1) * 2500}` }));

const groups = Object.entries(ANSWERS).map(([legend, answers]) => ({
  legend,
  entries: answers.map(([label, value, type = 'text', error = ''], n) => ({
    name: slugOf(`${legend} ${label}`),
    label,
    value,
    type,
    error,
    required: n < 2 || error !== '',
  })),
}));

export const FORM = stored({
  csrfToken: 'k3Jx9QpL-7vT2mWc_Zr8YbN4dHs6GfA1uEo5',
  form: {
    accountId: 5821,
    errors: groups.flatMap(({ entries }) =>
      entries.filter(({ error }) => error).map(({ name, error }) => ({ field: name, message: error })),
    ),
    groups,
    menus: [
      { name: 'billing-country', label: 'Billing country', error: '', chosen: 'DE', choices: countries },
      { name: 'delivery-country', label: 'Delivery country', error: '', chosen: 'AT', choices: countries },
      { name: 'budget', label: 'Yearly budget', error: '', chosen: 'band-2', choices: budgets },
    ],
    interests: DEPARTMENTS.flatMap((name) => [`${name}: new pieces`, `${name}: offers`]).map((label, n) => ({
      id: String(n + 1),
      label,
      checked: n % 3 === 0,
    })),
    notes: 'Ring twice & wait at the side door.\nThe gate is narrow (< 2.2 m), so please don’t send the large van.',
  },
});
