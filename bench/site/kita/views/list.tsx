import { escapeHtml } from '@kitajs/html';
import type { Locals } from '../../routes';

export function List({ page }: Locals['list']): JSX.Element {
  return (
    <>
      <h1 safe>{page.title}</h1>
      <table>
        <tbody>
          {page.rows.map((row) => (
            <tr id={`row-${row.id}`}>
              <td class="name">
                {escapeHtml(row.name)}
                {row.sold ? <em>sold out</em> : null}
              </td>
              <td safe>{row.maker}</td>
              <td class="price">{row.price}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
