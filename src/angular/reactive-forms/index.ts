// `kyrie/angular/forms` has these too, but imports Signal Forms, which Angular 20 lacks.
export { bindForm, type BindFormOptions } from './bind-form.js';
