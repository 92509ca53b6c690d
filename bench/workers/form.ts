import { CharField, EmailField, FieldList, Form, IntegerField } from 'fetch-api-forms';

class SignUp extends Form.define({
  name: new CharField({ maxLength: 100 }),
  age: new IntegerField(),
  email: new EmailField(),
  tags: new FieldList({ field: new CharField() }),
}) {}

export default {
  async fetch(request: Request): Promise<Response> {
    const form = await SignUp.createFromRequest(request);
    return form.isValid() ? Response.json(form.cleanedData) : form.toResponse();
  },
};
