// Runs in the folder of the recipes, and serves each of their apps on a port of its own for recipes.slow.ts.
import { subscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import express from 'express';
import { createTransport } from 'nodemailer';
import { sendReceipt } from './mail.js';
import { Author, Book } from './models.js';

// Only the driver's answers are made up. Mongoose casts, queries, hydrates and populates as ever.
const stored = (Model, fields) => new Model(fields).toObject();
const authors = [stored(Author, { _id: 'a'.repeat(24), name: 'Strunk & White' })];
const book = { title: '<Style>', published: '1959-04-01', genres: ['Guide', 'Classic'] };
const books = [
  stored(Book, { ...book, _id: 'b'.repeat(24), author: 'a'.repeat(24) }),
  stored(Book, { ...book, _id: 'c'.repeat(24), author: 'd'.repeat(24) }),
];
Book.collection.findOne = async ({ _id }) => books.find((one) => one._id.equals(_id));
Author.collection.find = async () => ({ toArray: async () => authors });

const hits = [];
subscribe('express-curly:cache:hit', ({ view }) => hits.push(view));

const probe = express()
  .get('/hits', (req, res) => res.json(hits.splice(0)))
  .post('/receipt', express.json(), async (req, res) => {
    const { message } = await sendReceipt(createTransport({ jsonTransport: true }), req.body);
    res.type('json').send(message);
  });

const apps = { probe };
for (const name of ['shop', 'notes', 'contact', 'signup', 'tasks', 'library', 'comments', 'nest'])
  apps[name] = (await import(`./${name}.js`)).app;

const urls = {};
for (const [name, app] of Object.entries(apps)) {
  const server = await app.listen(0, '127.0.0.1');
  if (!server.listening) await once(server, 'listening');
  urls[name] = `http://127.0.0.1:${server.address().port}`;
}
process.send(urls);
process.on('disconnect', () => process.exit());
