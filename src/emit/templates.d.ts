/** The build precompiles the built-in templates, so that Handlebars' compiler is loaded only for a user's. */
declare module '*.hbs' {
  const specification: TemplateSpecification;
  export default specification;
}
