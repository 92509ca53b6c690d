import { type OpenApiDocument, toOpenApi } from 'fetch-api-forms/openapi';
import { Hono } from 'hono';
import viewerStyle from 'swagger-ui-dist/swagger-ui.css' with { type: 'text' };
import viewer from 'swagger-ui-dist/swagger-ui-bundle.js' with { type: 'text' };
import album from '../album.json' with { type: 'json' };
import { api } from './routes.ts';

const info = { title: 'Albums', version: '1' };

// No form can describe an image, so that response is written by hand.
const image = { description: 'The cover.', content: { 'image/*': { schema: { type: 'string', format: 'binary' } } } };
const paths = { '/albums/{id}/cover': { get: { responses: { 200: image } } } };

// Without these the viewer makes up bodies from the schemas, which the forms refuse.
const samples = { NewAlbumForm: album, ImportForm: [album], PartialAlbumForm: { note: 'second pressing' } };

function describeApi(): OpenApiDocument {
  const document = toOpenApi(api, { info, paths });
  const { schemas } = document.components;
  for (const [name, sample] of Object.entries(samples)) schemas[name] = { ...schemas[name], examples: [sample] };
  return document;
}

const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Albums API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/viewer.css">
<div id="docs"></div>
<script src="/docs/viewer.js"></script>
<script>SwaggerUIBundle({ url: '/openapi.json', dom_id: '#docs', validatorUrl: null, tryItOutEnabled: true });</script>
</html>`;

/** The OpenAPI document, and Swagger UI from the installed package, so that it needs no network. */
export const docs = new Hono()
  .get('/openapi.json', (c) => c.json(describeApi()))
  .get('/docs', (c) => c.html(html))
  .get('/docs/viewer.js', (c) => c.body(viewer, 200, { 'Content-Type': 'text/javascript; charset=utf-8' }))
  .get('/docs/viewer.css', (c) => c.body(viewerStyle, 200, { 'Content-Type': 'text/css; charset=utf-8' }));
