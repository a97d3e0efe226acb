// Import this before `@angular/platform-server`. Jest's conversion to CommonJS wraps the default
// export of the server's DOM once too often.
const DOMINO =
  '../../../node_modules/@angular/platform-server/third_party/domino/bundled-domino.mjs';

jest.doMock(DOMINO, () => jest.requireActual(DOMINO).default);
