export { bindForm, type BindFormOptions } from '../reactive-forms/bind-form.js';
export { recordForm, type FormValue } from './record-form.js';
