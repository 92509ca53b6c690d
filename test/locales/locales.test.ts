import { keyOf } from '../../src/errors/catalogue.ts';
import * as messages from '../../src/errors/messages.ts';
import { CharField, FloatField, Form, validateEmail } from '../../src/index.ts';
import cs from '../../src/locales/cs.ts';
import de from '../../src/locales/de.ts';
import es from '../../src/locales/es.ts';
import fr from '../../src/locales/fr.ts';
import id from '../../src/locales/id.ts';
import ja from '../../src/locales/ja.ts';
import pl from '../../src/locales/pl.ts';
import pt from '../../src/locales/pt.ts';
import sk from '../../src/locales/sk.ts';
import zh from '../../src/locales/zh.ts';
import { json, jsonText } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const locales = { cs, de, es, fr, id, ja, pl, pt, sk, zh };
const wordings = (template) =>
  typeof template === 'string' ? [template] : Object.values({ ...template, by: template.other });
const placeholders = (text) => text.match(/\{\w+\}/g)?.sort() ?? [];

for (const [tag, catalogue] of Object.entries(locales)) {
  test(`locales: ${tag} has every message and placeholder`, () => {
    assert.sameMembers(Object.keys(catalogue), Object.values(messages).map(keyOf));
    for (const message of Object.values(messages)) {
      const [english, translated] = [message[1], catalogue[keyOf(message)]];
      for (const text of wordings(translated))
        assert.deepEqual(placeholders(text), placeholders(wordings(english)[0]), text);
      if (typeof translated === 'string') continue;
      assert.equal(translated.by, english.by);
      for (const count of [1, 2, 5, 22]) assert.property(translated, new Intl.PluralRules(tag).select(count));
    }
  });
}

const F = Form.define({ a: new CharField() }, { settings: { locales: { de, cs, 'pt-BR': pt } } });

test('locales: the option wins, then Accept-Language among those configured', async () => {
  const chosen = {
    'de-CH, cs;q=0.9': 'de',
    'fr, cs ; q=0.5, de;Q=0.4': 'cs',
    'de;q=0, cs;q=0.1': 'cs',
    'en-US, de;q=0.9': 'en',
    PT: 'pt-BR',
    fr: 'en',
    '*': 'en',
    'constructor;q=x,,': 'en',
  };
  for (const [header, language] of Object.entries(chosen)) {
    const { headers } = (await F.createFromRequest(json({}, { 'Accept-Language': header }))).toResponse();
    assert.deepEqual([headers.get('Content-Language'), headers.get('Vary')], [language, 'Accept-Language'], header);
  }
  const { problem } = await F.createFromRequest(json({}, { 'Accept-Language': 'cs' }), { locale: 'de-AT' });
  assert.deepInclude(problem.errors[0], { code: 'required', message: 'Ein Wert ist erforderlich.' });
  assert.equal(problem.detail, '1 Wert ist ungültig.');
  assert.match((await F.createFromRequest(jsonText('{', { 'Accept-Language': 'de' }))).problem.detail, /Syntaxfehler/);
});

test('locales: plurals, validators called in hooks, and localized fields follow the language', async () => {
  const short = (minLength) =>
    new (F.extend({ a: new CharField({ minLength }) }))({ a: 'x' }, { locale: 'cs' }).errors[0].message;
  assert.deepEqual([short(2), short(5)], ['Použijte alespoň 2 znaky, ne 1.', 'Použijte alespoň 5 znaků, ne 1.']);
  class G extends F.extend({ price: new FloatField({ localize: true }) }) {
    cleanA(value) {
      validateEmail(value);
    }
  }
  const form = await G.createFromRequest(json({ a: 'x', price: '1,5' }, { 'Accept-Language': 'de' }));
  assert.deepEqual([form.errors[0].message, form.partialData], [de['invalid.email'], { price: 1.5 }]);
});

test('locales: a catalogue under "en" rewords English wherever that is the fallback', async () => {
  const F = Form.define({ v: new CharField() }, { settings: { locales: { en: { required: 'Fill it in.' } } } });
  const forms = [new F({}), new F({}, { locale: 'fi' })];
  for (const headers of [{}, { 'Accept-Language': '*' }, { 'Accept-Language': 'fi' }, { 'Accept-Language': 'en-GB' }]) {
    forms.push(await F.createFromRequest(new Request('http://localhost/', { method: 'POST', headers })));
  }
  for (const form of forms) assert.equal(form.errors[0].message, 'Fill it in.');
});
