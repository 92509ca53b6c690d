declare module 'proj4js-definitions' {
  const definitions: [name: string, definition: string][];
  export default definitions;
}
