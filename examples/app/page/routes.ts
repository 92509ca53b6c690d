import { Hono } from 'hono';
import { html } from './html.ts';
import { script } from './script.ts';
import { style } from './style.ts';
import { uploadHtml, uploadScript } from './upload.ts';

// The page is kept as text in modules, because that is the one way to ship a file which all three runtimes share.
export const page = new Hono()
  .get('/', (c) => c.html(html, 200, { 'Content-Security-Policy': "default-src 'self'; img-src 'self' data:" }))
  .get('/upload', (c) => c.html(uploadHtml, 200, { 'Content-Security-Policy': "default-src 'self'; img-src data:" }))
  .get('/upload.js', (c) => c.body(uploadScript, 200, { 'Content-Type': 'text/javascript; charset=utf-8' }))
  .get('/page.js', (c) => c.body(script, 200, { 'Content-Type': 'text/javascript; charset=utf-8' }))
  .get('/page.css', (c) => c.body(style, 200, { 'Content-Type': 'text/css; charset=utf-8' }));
