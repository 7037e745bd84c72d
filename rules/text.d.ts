// The build imports rule files as text.
declare module '*.rules' {
  const text: string;
  export default text;
}
