import worker from './bundle.js';

export default {
  async test() {
    const body = JSON.stringify({ name: 'Test', age: 34, email: 'test@example.com', tags: ['a'] });
    const response = await worker.fetch(
      new Request('http://localhost/', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body }),
    );
    if (!response.ok) throw new Error(await response.text());
  },
};
