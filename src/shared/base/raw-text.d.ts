/** The bundler gives a file's text for a path that ends in `?raw`. */
declare module '*?raw' {
  const text: string;
  export default text;
}
