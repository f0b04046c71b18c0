import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { oneWayImports } from './scripts/lint/one-way-imports.js';

const MAIN = { regex: '^#main/|/main/', message: 'Only src/main may import from src/main.' };
const RENDERER = { regex: '/renderer/|^svelte', message: 'Only src/renderer may draw.' };
const NODE = { regex: '^node:|^serialport$', message: 'Only src/main may use Node.' };
const ELECTRON = { regex: '^electron$', message: 'Only src/main/electron may import Electron.' };

const RE_EXPORT = {
  selector:
    'ExportAllDeclaration, ExportNamedDeclaration[source], ExportNamedDeclaration[specifiers.length>0]',
  message: 'Export a thing where it is declared, and import it from there.',
};

const FLAG = {
  selector:
    'Literal[value=/(?:^|[\\s(])--[a-z]/], TemplateElement[value.raw=/(?:^|[\\s(])--[a-z]/]',
  message: 'The core names no flag. Give the problem a remedy, which each host words itself.',
};

const forbid = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['out/', 'dist/'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  { files: ['src/renderer/**'], languageOptions: { globals: globals.browser } },
  { ignores: ['src/**'], languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'src/**/*.svelte'],
    plugins: { layout: { rules: { 'one-way-imports': oneWayImports } } },
    rules: {
      'layout/one-way-imports': 'error',
      'no-restricted-syntax': ['error', RE_EXPORT],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
  // Imports point one way: renderer → shared ← main.
  forbid(['src/shared/**'], [MAIN, RENDERER, NODE, ELECTRON]),
  forbid(['src/renderer/**'], [MAIN, NODE, ELECTRON]),
  forbid(['src/main/**', 'test/**', 'bench/**'], [RENDERER, ELECTRON]),
  forbid(['src/main/electron/**'], [RENDERER]),
  {
    files: ['src/shared/**'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document'],
      'no-restricted-syntax': ['error', RE_EXPORT, FLAG],
    },
  },
);
