import './without-eval';
import { mount } from 'svelte';
import 'uplot/dist/uPlot.min.css';
import App from './App.svelte';
import './styles/theme.css';
import './styles/controls.css';

mount(App, { target: document.body });
