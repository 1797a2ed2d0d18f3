export { default } from 'safeside/cucumber';
