// What scripts/browser-bundle.mjs makes of imports that are not modules.
declare module '*?script' {
  const text: string;
  export default text;
}

declare module '*?bytes' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module '*.svg?raw' {
  const text: string;
  export default text;
}
