// The build imports programs as text.
declare module '*.ggv' {
  const text: string;
  export default text;
}
declare module '*.ggvi' {
  const text: string;
  export default text;
}
declare module '*.ugv' {
  const text: string;
  export default text;
}
