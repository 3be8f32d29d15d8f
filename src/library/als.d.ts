declare module '*.als?raw' {
  const text: string;
  export default text;
}
